"""SciPy's beta distribution, which is Boost's."""

import ctypes

import pytest
from bchmin._library import call
from scipy.stats import beta


@pytest.mark.parametrize("confidence", [0.5, 0.95, 0.999999])
@pytest.mark.parametrize("trials", [20, 1000, 10**8, 10**12])
def test_each_end_leaves_its_tail(trials, confidence):
    for events in (1, 7, trials // 6, trials // 2):
        low, high = ctypes.c_double(), ctypes.c_double()
        given = (ctypes.c_uint64(events), ctypes.c_uint64(trials), ctypes.c_double(confidence))
        call("interval", *given, ctypes.byref(low), ctypes.byref(high))
        tail = pytest.approx((1 - confidence) / 2, rel=1e-4)
        assert beta.cdf(low.value, events, trials - events + 1) == tail
        assert beta.sf(high.value, events + 1, trials - events) == tail
