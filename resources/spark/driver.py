"""The Spark driver: it moves bytes between Gridscope and the executors, and computes nothing.

Requests arrive as frames on standard input. When that closes, the driver stops Spark and exits.
"""

from __future__ import annotations

import glob
import os
import platform
import shutil
import sys
import tempfile
import threading
import zipfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any
from urllib.parse import unquote

if "SPARK_HOME" in os.environ:
    SPARK_PYTHON = os.path.join(os.environ["SPARK_HOME"], "python")
    sys.path += [SPARK_PYTHON, *glob.glob(os.path.join(SPARK_PYTHON, "lib", "py4j-*.zip"))]

from gridscope_executor import BUNDLE, Job, node_process, run_parts
from gridscope_frames import Header, receive, send
from gridscope_storage import Storage
from pyspark import Broadcast, SparkConf, SparkContext

Answer = tuple[Header, list[bytes]]
STOP_SECONDS = 3
HADOOP_PREFIX = "spark.hadoop."


def storage_of(context: SparkContext) -> Storage:
    settings = dict(context.getConf().getAll())
    spark: Any = context
    # These include what spark.jars.packages resolved to.
    jars: str = spark._jsc.sc().listJars().mkString("\n")
    return Storage(
        hadoop=tuple(
            (key.removeprefix(HADOOP_PREFIX), value)
            for key, value in settings.items()
            if key.startswith(HADOOP_PREFIX)
        ),
        class_path=settings.get("spark.executor.extraClassPath", ""),
        jar_names=tuple(unquote(os.path.basename(jar)) for jar in jars.splitlines()),
    )


class Driver:
    context: SparkContext

    def __init__(self) -> None:
        # Java inherits standard output and may print to it, so the frames get a copy of their own.
        self.replies = os.fdopen(os.dup(1), "wb")
        os.dup2(2, 1)
        self.replying = threading.Lock()
        self.folder = tempfile.mkdtemp(prefix="gridscope-spark-")
        self.arrays: dict[str, Broadcast[bytes]] = {}
        self.node = "node"
        self.storage = Storage()

    def reply(self, request: Header, header: Header, blobs: list[bytes]) -> None:
        with self.replying:
            send(self.replies, {**header, "id": request["id"]}, blobs)

    def connect(self, request: Header, blobs: list[bytes]) -> Answer:
        settings: dict[str, str] = request["settings"]
        seconds = float(settings["spark.gridscope.connectSeconds"])
        timeout = threading.Timer(seconds, self.reply, [request, {"error": "NO_EXECUTOR"}, []])
        timeout.start()
        self.node = settings["spark.gridscope.node"]
        if "spark.pyspark.python" in settings:
            os.environ["PYSPARK_PYTHON"] = settings["spark.pyspark.python"]
        elif request["samePython"]:
            os.environ.setdefault("PYSPARK_PYTHON", sys.executable)
        os.environ["PYSPARK_DRIVER_PYTHON"] = sys.executable
        self.context = SparkContext(conf=SparkConf().setAll(list(settings.items())))
        self.storage = storage_of(self.context)
        self.context.addArchive(self.pack_bundle(Path(request["bundle"])))
        for module in Path(__file__).parent.glob("gridscope_*.py"):
            self.context.addPyFile(str(module))
        answer = self.status(request, blobs)
        timeout.cancel()
        return answer

    def pack_bundle(self, bundle: Path) -> str:
        path = os.path.join(self.folder, BUNDLE)
        with zipfile.ZipFile(path, "w") as archive:
            for script in bundle.rglob("*.cjs"):
                archive.write(script, script.relative_to(bundle))
        return path

    def cores(self) -> int:
        spark: Any = self.context
        return int(spark._jsc.sc().defaultParallelism())

    def status(self, request: Header, blobs: list[bytes]) -> Answer:
        node = self.node
        versions = self.context.parallelize([0], 1).map(lambda _: node_process(node).version).collect()
        spark: Any = self.context
        return {
            # Spark lists the driver among the executors.
            "executors": max(1, len(spark._jsc.sc().statusTracker().getExecutorInfos()) - 1),
            "cores": self.cores(),
            "spark": self.context.version,
            "python": platform.python_version(),
            "java": spark._jvm.System.getProperty("java.version"),
            "node": versions[0],
        }, []

    def run(self, request: Header, blobs: list[bytes]) -> Answer:
        outline, *parts = blobs
        arrays = {key: self.arrays[key] for key in request["arrays"]}
        job = Job(self.node, self.storage, request["task"], request["shared"], outline, arrays)
        self.context.setJobGroup(str(request["id"]), job.task, interruptOnCancel=True)
        slices = self.context.parallelize(parts, min(len(parts), self.cores()))
        done = slices.mapPartitions(partial(run_parts, job)).collect()
        return {"seconds": sum(seconds for _, seconds in done), "cores": self.cores()}, [
            output for output, _ in done
        ]

    def answer(
        self, work: Callable[[Header, list[bytes]], Answer], request: Header, blobs: list[bytes]
    ) -> None:
        try:
            self.reply(request, *work(request, blobs))
        except Exception as error:
            self.reply(request, {"error": f"{type(error).__name__}: {error}"}, [])

    def serve(self) -> None:
        answered = {"connect": self.connect, "status": self.status, "run": self.run}
        while True:
            request, blobs = receive(sys.stdin.buffer)
            if request["type"] in answered:
                threading.Thread(target=self.answer, args=(answered[request["type"]], request, blobs)).start()
            elif request["type"] == "broadcast":
                self.arrays[request["array"]] = self.context.broadcast(blobs[0])
            elif request["type"] == "forget":
                self.arrays.pop(request["array"]).destroy()
            elif hasattr(self, "context"):
                self.context.cancelJobGroup(str(request["id"]))

    def stop(self) -> None:
        if hasattr(self, "context"):
            stopping = threading.Thread(target=self.context.stop)
            stopping.start()
            stopping.join(STOP_SECONDS)
        shutil.rmtree(self.folder, ignore_errors=True)
        # Java exits when its own input closes, and ending this process closes it.
        os._exit(0)


if __name__ == "__main__":
    driver = Driver()
    try:
        driver.serve()
    except (EOFError, KeyboardInterrupt):
        pass
    finally:
        driver.stop()
