"""The FFT inside the fused rounds. This is compiled.

Compiled code cannot call NumPy's FFT, which also takes several times as long on a few rows. This is Pease's form, whose
every stage is one long loop that the compiler turns into vector instructions. Real and imaginary parts lie in separate
rows for the same reason.
"""

from typing import Any

import numpy as np

from wecscope.core.base.compiling import inlined, vectorised
from wecscope.core.base.numeric import Real
from wecscope.core.solvers.tables import Transform


def _stage_of(radix: int) -> Any:
    """Each radix is compiled on its own, so that the two short loops are unrolled."""
    roots = np.exp(-2j * np.pi * np.arange(radix) / radix).round(12).astype(np.complex64)
    cosines = roots.real.copy()
    sines = roots.imag.copy()

    @vectorised
    def stage(real: Real, imaginary: Real, new_real: Real, new_imaginary: Real, twiddles: Real) -> None:
        # Unsigned indices spare the test for negative ones.
        ways = np.uint64(radix)
        count = np.uint64(len(real) // radix)
        for place in range(count):
            for output in range(ways):
                real_sum = np.float32(0)
                imaginary_sum = np.float32(0)
                for way in range(ways):
                    source = place + way * count
                    root = output * way % ways
                    real_sum += real[source] * cosines[root] - imaginary[source] * sines[root]
                    imaginary_sum += real[source] * sines[root] + imaginary[source] * cosines[root]
                cosine = twiddles[0, place + output * count]
                sine = twiddles[1, place + output * count]
                new_real[ways * place + output] = real_sum * cosine - imaginary_sum * sine
                new_imaginary[ways * place + output] = real_sum * sine + imaginary_sum * cosine

    return stage


_stage_of_2 = _stage_of(2)
_stage_of_3 = _stage_of(3)
_stage_of_4 = _stage_of(4)
_stage_of_5 = _stage_of(5)


@vectorised
def fft(values: Real, spare: Real, transform: Transform) -> None:
    """Transform a complex series in place, without scaling. Both arrays are by part (real or imaginary) and place."""
    stages = len(transform.radices)
    for index in range(stages):
        source = spare if index % 2 else values
        target = values if index % 2 else spare
        _run_stage(transform.radices[index], source, target, transform.twiddles[index])
    if stages % 2 == 0:
        for part in range(2):
            for place in range(values.shape[1]):
                spare[part, place] = values[part, place]
    for frequency in range(values.shape[1]):
        place = transform.order[frequency]
        values[0, frequency] = spare[0, place]
        values[1, frequency] = spare[1, place]


@inlined
def _run_stage(radix: int, source: Real, target: Real, twiddles: Real) -> None:
    if radix == 2:
        _stage_of_2(source[0], source[1], target[0], target[1], twiddles)
    elif radix == 3:
        _stage_of_3(source[0], source[1], target[0], target[1], twiddles)
    elif radix == 4:
        _stage_of_4(source[0], source[1], target[0], target[1], twiddles)
    else:
        _stage_of_5(source[0], source[1], target[0], target[1], twiddles)
