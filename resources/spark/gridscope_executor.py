"""Runs in Spark's Python workers, and hands each part to a Node process that lives as long as the worker."""

from __future__ import annotations

import ctypes
import os
import signal
import subprocess
import sys
import time
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache

from gridscope_frames import receive, send
from gridscope_storage import Storage, read_range
from pyspark import Broadcast, SparkFiles

BUNDLE = "gridscope-tasks.zip"
OLDEST_NODE = (20, 19)
ARRAYS_KEPT = 128
PR_SET_PDEATHSIG = 1


@dataclass
class Job:
    node: str
    storage: Storage
    task: str
    shared_id: str
    outline: bytes
    arrays: dict[str, Broadcast[bytes]]


def die_with_parent() -> None:
    """Spark kills the worker of a cancelled task, and a busy Node would not notice."""
    ctypes.CDLL(None).prctl(PR_SET_PDEATHSIG, signal.SIGKILL)


def find_node(program: str) -> str:
    """Node from a shipped archive, or else from the path. Unpacking drops its execute permission."""
    for path in (SparkFiles.get(program), program):
        if os.path.isfile(path):
            if not os.access(path, os.X_OK):
                os.chmod(path, 0o755)
            return os.path.abspath(path)
    return program


def node_flags() -> list[str]:
    """Where address space is capped, V8 cannot reserve its 10 GB round a WebAssembly memory."""
    if sys.platform != "linux":
        return []
    import resource

    is_capped = resource.getrlimit(resource.RLIMIT_AS)[0] != resource.RLIM_INFINITY
    return ["--disable-wasm-trap-handler"] if is_capped else []


class Node:
    def __init__(self, program: str) -> None:
        script = os.path.join(SparkFiles.get(BUNDLE), "executor.cjs")
        try:
            self.process = subprocess.Popen(
                [find_node(program), *node_flags(), script],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                preexec_fn=die_with_parent if sys.platform == "linux" else None,
            )
        except OSError as error:
            raise RuntimeError(f"NODE_MISSING: {error}") from None
        assert self.process.stdin and self.process.stdout
        self.requests, self.replies = self.process.stdin, self.process.stdout
        try:
            self.version: str = receive(self.replies)[0]["version"]
        except EOFError:
            self.version = "0.0"
        if tuple(int(part) for part in self.version.split(".")[:2]) < OLDEST_NODE:
            self.process.kill()
            raise RuntimeError(f"NODE_TOO_OLD: {self.version}")
        self.held: list[str] = []
        self.shared_id = ""

    def share(self, job: Job) -> None:
        if job.shared_id == self.shared_id:
            return
        for key, array in job.arrays.items():
            if key not in self.held:
                send(self.requests, {"type": "array", "id": key}, [array.value])
        self.held = [key for key in self.held if key not in job.arrays][-ARRAYS_KEPT:] + list(job.arrays)
        send(self.requests, {"type": "share", "keep": self.held}, [job.outline])
        self.shared_id = job.shared_id

    def run(self, job: Job, part: bytes) -> bytes:
        send(self.requests, {"type": "run", "task": job.task}, [part])
        while True:
            reply, blobs = receive(self.replies)
            if reply["type"] == "output":
                return blobs[0]
            try:
                size, data = read_range(reply["uri"], reply["start"], reply["length"], job.storage)
            except Exception as error:
                send(self.requests, {"error": str(getattr(error, "java_exception", error))})
            else:
                send(self.requests, {"size": size}, [data])


@cache
def node_process(program: str) -> Node:
    return Node(program)


def run_parts(job: Job, parts: Iterable[bytes]) -> Iterator[tuple[bytes, float]]:
    """Each part's output, and the seconds that it took."""
    node = node_process(job.node)
    try:
        node.share(job)
        for part in parts:
            started = time.perf_counter()
            output = node.run(job, part)
            yield output, time.perf_counter() - started
    except (EOFError, BrokenPipeError):
        node_process.cache_clear()
        raise RuntimeError("NODE_STOPPED") from None
