"""Any bytes give a sound result, None or a refusal."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from wecscope.core.errors import FileError
from wecscope.core.readers.waves import Elevation, read_waves

VALID = [
    b"Site A\nHs/Te,5-7,7-9,>9,Total\n0.75,10,20,0,30\n1.25,5,40,25,70\nTotal,15,60,25,100\n",
    b"time,Hs (m),Tp\n2024-01-01 00:00,1.5,8\n2024-01-01 01:00,2.5,9.5\n",
    b"Hs;Te;weight\n1,5;8;0,25\n2;9;0,75\n",
    b"YY MM DD hh .1 .2 .3\n96 01 01 00 2 .5 0\n#YY MM DD hh mm .1 .2 .3 .4\n2018 01 01 00 40 0 2 .5 .1\n",
    b"#YY MM DD hh mm Sep_Freq < spec_1 (freq_1) >\n2020 06 08 03 50 0.2 2 (0.1) 0.5 (0.2) 0 (0.3)\n",
    b"#YY MM DD hh mm WVHT DPD\n#yr mo dy hr mn m sec\n2019 08 01 00 10 1.07 8.3\n2019 08 01 00 20 MM MM\n",
    b"f (Hz),S (m2/Hz)\n0.05,0\n0.1,2\n0.2,0.5\n0.3,0\n",
    b"t,eta\n" + b"".join(b"%.1f,%.2f\n" % (step / 2, np.sin(step)) for step in range(20)),
]
PIECES = [
    b"",
    b"0",
    b"-",
    b"e14",
    b"e-50",
    b"e999",
    b"nan",
    b"-999",
    b"Hs",
    *(bytes([mark]) for mark in b'\n,; "(\0\xff'),
]
EDITS = st.tuples(st.floats(0, 1), st.integers(0, 12), st.sampled_from(PIECES) | st.binary(max_size=3))


def check(content):
    try:
        result = read_waves({"waves": content})
    except FileError:
        return
    if isinstance(result, Elevation):
        assert result.step > 0
        assert result.elevation.mean(axis=1) == pytest.approx(0, abs=1e-9 * np.abs(result.elevation).max())
    elif result is not None:
        values = np.array([result.hs, result.period, result.weight])
        assert values.size
        assert (np.isfinite(values) & (values > 0)).all()
        assert result.time is None or len(result.time) == len(result.hs)
        assert result.density is None or np.isfinite(result.density).all()


@settings(max_examples=150)
@given(st.sampled_from(VALID), st.lists(EDITS, min_size=1, max_size=4))
def test_damaged_files(content, edits):
    for share, length, piece in edits:
        start = int(share * len(content))
        content = content[:start] + piece + content[start + length :]
    check(content)


@pytest.mark.parametrize("content", VALID, ids=range(len(VALID)))
def test_the_files_are_valid_before_the_damage(content):
    assert read_waves({"waves": content})


@pytest.mark.parametrize(
    "content",
    [
        b"",
        b"\x89PNG\r\n\x1a\n\0\0\0",
        b"Dear all,\nthe buoy was serviced on 3 May, and the wave height and peak period look right again.\n",
        b'[sea]\nkind = "jonswap"\nhs = 2.0\ntp = 8.0\n',
        b'{\n  "hs": 2.0,\n  "tp": 8.0\n}\n',
    ],
)
def test_what_is_not_a_table_is_left_to_others(content):
    assert read_waves({"waves": content}) is None
