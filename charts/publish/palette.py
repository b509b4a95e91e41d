"""A diagram's pixels as a PNG with a palette, at a third of the size.

A diagram has a few colours, and many blends of them along the edges. The former stay exact.
Pillow's own quantisers would shift them, white included.
"""

import io
from typing import Any

import numpy as np
from PIL import Image

_COLOURS = 256
_EXACT_SHARE = 1e-3  # of the pixels. A colour that covers more is kept as it is
_FINE, _TOLERABLE = 12, 16  # of 255, in any channel: the error aimed at, and the most allowed


def _palette(colours: np.ndarray, counts: np.ndarray) -> tuple[list[int], np.ndarray, int]:
    """Which colours to keep, the place of the nearest for each, and the greatest error.

    After the common colours comes each time the one that is served worst. `counts` fall.
    """
    common = np.count_nonzero(counts >= _EXACT_SHARE * counts.sum())
    channels = np.ascontiguousarray(colours.T, np.int16)
    kept, places, errors = [], np.zeros(len(colours), np.uint8), np.full(len(colours), 256)
    while len(kept) < _COLOURS and (len(kept) < common or errors.max() > _FINE):
        new = len(kept) if len(kept) < common else int(errors.argmax())
        distances = np.abs(channels - channels[:, new, None]).max(axis=0)
        places[distances < errors] = len(kept)
        errors = np.minimum(errors, distances)
        kept.append(new)
    return kept, places, int(errors.max())


def png(rgba: np.ndarray, dpi: int) -> bytes:
    """Of opaque pixels. One that no palette serves well keeps all its colours."""
    image = Image.fromarray(rgba)
    found: Any = image.getcolors(2**16)
    if found:
        found.sort(reverse=True)
        colours = np.array([colour for _, colour in found], np.uint8)
        kept, places, error = _palette(colours, np.array([count for count, _ in found]))
        if error <= _TOLERABLE:
            table = np.zeros(2**24, np.uint8)
            table[colours.view("<u4").ravel() & 0xFFFFFF] = places
            image = Image.fromarray(table.take(rgba.view("<u4")[..., 0] & 0xFFFFFF))
            image.putpalette(colours[kept, :3].tobytes())
    image.save(buffer := io.BytesIO(), "png", dpi=(dpi, dpi))
    return buffer.getvalue()
