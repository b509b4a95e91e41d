"""The ways in which disks and copies damage a file."""


def truncated(file):
    file.write_bytes(file.read_bytes()[: file.stat().st_size // 2])


def zeroed(file, start=None):
    content = bytearray(file.read_bytes())
    start = max(len(content) // 2 - 256, 0) if start is None else start
    content[start : start + 512] = bytes(len(content[start : start + 512]))
    file.write_bytes(content)


def flipped(file, at=None):
    content = bytearray(file.read_bytes())
    content[len(content) // 2 if at is None else at] ^= 1
    file.write_bytes(content)


def deleted(file):
    file.unlink()


DAMAGES = {each.__name__: each for each in (truncated, zeroed, flipped, deleted)}
