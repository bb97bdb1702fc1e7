import shutil
from pathlib import Path

import layers
import pytest

ROOT = Path(__file__).parents[2]


def test_the_project_keeps_to_its_layers():
    assert list(layers.faults(ROOT)) == []


@pytest.mark.parametrize(
    ("path", "line", "fault"),
    [
        ("engine/util/keyset.c", '#include "engine/api/options.h"', "lies above engine/util"),
        ("engine/stream/pool.c", '#include "../planner/goal.h"', "lies above engine/stream"),
        ("kernels/field.c", "#include <bchmin.h>", "lies above kernels"),
        ("cli/main.c", '#include "../engine/code/code.h"', "only the public header"),
        ("engine/planner/plan.c", '#include "engine/methods/linear/linear.h"', "only the table"),
        ("engine/planner/plan.c", "extern const method descent_method;", "names no method"),
        ("engine/planner/plan.c", 'const char *best = "linear";', "names no method"),
        ("engine/word/form.c", '#include "lift.h"', "include one another"),
        ("engine/stray.c", '#include "util/error.h"', "in no layer"),
    ],
)
def test_a_planted_fault_is_found(path, line, fault):
    for folder in ("kernels", "engine", "cli"):
        shutil.copytree(ROOT / folder, folder)
    with open(path, "a") as file:
        print(line, file=file)
    assert any(fault in found for found in layers.faults(Path()))
