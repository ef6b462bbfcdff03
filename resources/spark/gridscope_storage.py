"""Reads ranges of a file by its URI, with the Hadoop client that comes with the executor's Spark."""

import glob
import os
from dataclasses import dataclass
from functools import cache
from typing import Any

from py4j.java_gateway import GatewayParameters, JavaGateway, launch_gateway
from pyspark import SparkFiles


@dataclass(frozen=True)
class Storage:
    """What the job's settings say about reading files."""

    hadoop: tuple[tuple[str, str], ...] = ()
    class_path: str = ""
    jar_names: tuple[str, ...] = ()


def shipped_jars(names: tuple[str, ...]) -> list[str]:
    """Spark puts a job's jars among its files, or in the executor's working folder."""
    paths = [path for name in names for path in (SparkFiles.get(name), os.path.abspath(name))]
    return [path for path in paths if os.path.exists(path)]


@cache
def java(storage: Storage) -> Any:
    """A Python worker cannot call into its executor, so the first URI starts a small Java process."""
    # YARN gives its containers a class path; the other masters, Spark's folder.
    entries = storage.class_path.split(os.pathsep) + os.environ.get("CLASSPATH", "").split(os.pathsep)
    entries += [
        os.environ.get("HADOOP_CONF_DIR", ""),
        os.path.join(os.environ.get("SPARK_HOME", ""), "jars", "*"),
        *os.environ.get("SPARK_DIST_CLASSPATH", "").split(os.pathsep),
        *shipped_jars(storage.jar_names),
    ]
    entries = [entry for entry in entries if entry]
    py4j = next(
        jar for entry in entries for jar in glob.glob(entry) if os.path.basename(jar).startswith("py4j")
    )
    home = os.environ.get("JAVA_HOME")
    port, token = launch_gateway(
        jarpath=py4j,
        classpath=os.pathsep.join(entries),
        javaopts=["-Xmx256m"],
        java_path=os.path.join(home, "bin", "java") if home else "java",
        die_on_exit=True,
        enable_auth=True,
    )
    return JavaGateway(gateway_parameters=GatewayParameters(port=port, auth_token=token)).jvm


def read_range(uri: str, start: int, length: int, storage: Storage) -> tuple[int, bytes]:
    """The file's size, and up to `length` of its bytes from `start`."""
    settings = java(storage).org.apache.hadoop.conf.Configuration()
    for key, value in storage.hadoop:
        settings.set(key, value)
    path = java(storage).org.apache.hadoop.fs.Path(uri)
    system = path.getFileSystem(settings)
    stream = system.open(path)
    try:
        stream.seek(start)
        return int(system.getFileStatus(path).getLen()), bytes(stream.readNBytes(length))
    finally:
        stream.close()
