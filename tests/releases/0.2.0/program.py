"""A program as a user of release 0.2.0 wrote it. It must pass with every later release."""

import bchmin
import numpy as np

written = bchmin.enumerate_to("words.csv.gz", code=(250, 202), n=10**4, resume=True)
assert (written.path, written.count) == ("words.csv.gz", 10**4)
assert (bchmin.info("words.csv.gz").k, bchmin.verify_files(written).words) == (202, 10**4)
words = bchmin.load(written)
assert bchmin.save("few.npy", words[:10], m=8, length=250, values="bits").count == 10
assert bchmin.convert_file("few.npy", "few.mtx").count == 10
assert np.array_equal(np.sort(bchmin.load("few.mtx")), np.sort(words[:10]))
bits = bchmin.enumerate(genpoly=0x769, n=5, values="bits")
assert bits.shape == (5, 31)
assert bchmin.verify(bits, code=(31, 21), values="bits", any_weight=True)

word = bchmin.construct(m=8, d=6)
assert len(bchmin.convert(bchmin.convert(word, "up", m=8), "down", m=8)) == 6
assert np.array_equal(bchmin.expand(bchmin.describe(word, m=8), m=8), np.sort(word))

found = bchmin.census(m=7, d=22)
assert (found.words, found.orbits, found.status) == (243840, 3, "probable")
for k in range(2):
    bchmin.census(m=7, d=22, shard=(k, 2), output=f"part{k}.json")
assert bchmin.merge_censuses(["part0.json", "part1.json"])[0].words == found.words
assert [row.words for row in bchmin.censuses(m=4)] == [140, 48, 30]
assert bchmin.count(m=6, d=10) == 13888
assert bchmin.count(code=(512, 484)) == 50434240
assert 1e8 < bchmin.count(m=8, d=14, estimate=True, precision=0.1) < 2e8
assert [row.m for row in bchmin.studies("i3-heuristic", range(6, 8), trials=100)] == [6, 7]

vectors = bchmin.vectors("no-split", code="nand-512", n=3, masks=True)
assert {(v["expect"], len(v["data_mask"])) for v in vectors} == {("fail", 512)}
report = bchmin.test_decoder(lambda word: word, code=(255, 231), n=5)
assert (bool(report), report.scores["undetected"].wrong) == (False, 0)
assert report.findings[0].cause in report.table
