"""Messages between Gridscope's processes: a JSON header, and byte strings that only Node looks into."""

import json
import struct
from collections.abc import Mapping, Sequence
from typing import IO, Any

Header = dict[str, Any]
LENGTH = struct.Struct("<I")


def read_exactly(stream: IO[bytes], size: int) -> bytes:
    data = stream.read(size)
    if len(data) < size:
        raise EOFError
    return data


def receive(stream: IO[bytes]) -> tuple[Header, list[bytes]]:
    (length,) = LENGTH.unpack(read_exactly(stream, LENGTH.size))
    header: Header = json.loads(read_exactly(stream, length))
    return header, [read_exactly(stream, size) for size in header["sizes"]]


def send(stream: IO[bytes], header: Mapping[str, object], blobs: Sequence[bytes] = ()) -> None:
    text = json.dumps({**header, "sizes": [len(blob) for blob in blobs]}).encode()
    stream.writelines([LENGTH.pack(len(text)), text, *blobs])
    stream.flush()
