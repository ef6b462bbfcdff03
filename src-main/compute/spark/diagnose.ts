import { ClusterError } from '../../errors'
import { option, phrase, type Message } from '../../messages'

/** What Spark, Python or our own scripts say, and what it means to the user; the first match holds. */
const SIGNS: [RegExp, cause: string, remedy: Message][] = [
  [
    /No module named '(pyspark|py4j)'/,
    'PySpark is not installed.',
    'Run `pip install pyspark` at the cluster’s version, or set SPARK_HOME; PYSPARK_DRIVER_PYTHON chooses the Python.',
  ],
  [
    /UnsupportedClassVersionError/,
    'This Java is too old for this Spark.',
    'Install Java 17 or later, and set JAVA_HOME to it.',
  ],
  [
    /JAVA_HOME is not set|java: (No such file|command not found|not found)/,
    'Java is not installed.',
    'Install Java 17 or later, and set JAVA_HOME to it.',
  ],
  [
    /NODE_MISSING/,
    'The executors have no Node.',
    'Install Node 20.19 or later on each, or ship it with spark.archives; spark.gridscope.node names it.',
  ],
  [
    /NODE_TOO_OLD/,
    'The executors’ Node is too old.',
    'Install Node 20.19 or later on each, or ship it with spark.archives; spark.gridscope.node names it.',
  ],
  [
    /NODE_STOPPED/,
    'Node stopped on an executor, perhaps for lack of memory.',
    'See the executor’s log, or raise spark.executor.memoryOverhead.',
  ],
  [
    /PYTHON_VERSION_MISMATCH|different version.*than that in driver/,
    'The executors’ Python is not the same version as this machine’s.',
    'Set PYSPARK_PYTHON and PYSPARK_DRIVER_PYTHON to the same minor version.',
  ],
  [
    /Cannot run program ".*python/,
    'The executors have no Python at the expected place.',
    phrase`Name theirs with ${option('conf', 'spark.pyspark.python=PATH')}.`,
  ],
  [
    /InvalidClassException|serialVersionUID/,
    'This machine’s PySpark is not the cluster’s version of Spark.',
    'Install the same version: `pip install pyspark==VERSION`.',
  ],
  [
    /HADOOP_CONF_DIR or YARN_CONF_DIR/,
    'YARN’s configuration is not known.',
    'Set HADOOP_CONF_DIR or YARN_CONF_DIR.',
  ],
  [
    /NO_EXECUTOR/,
    'The cluster gave no executor in time.',
    'Check that it has free workers, that they can reach this machine, and that its Spark is this PySpark’s version; spark.gridscope.connectSeconds sets the wait.',
  ],
]

/** `log` is the end of the driver's standard error. */
export function diagnose(message: string, log: string): ClusterError {
  // The last sign, a timeout, is only a symptom, so a cause in the log takes precedence over it.
  const specific = SIGNS.slice(0, -1)
  const sign =
    specific.find(([pattern]) => pattern.test(message)) ??
    SIGNS.find(([pattern]) => pattern.test(log + message))
  if (sign) return new ClusterError(sign[1], sign[2])
  const lines = `${message}\n${log}`
    .split('\n')
    .filter((line) => line.trim() && !/^\s+(at |File ")/.test(line))
  const reason = lines.find((line) => /Exception|Error/.test(line)) ?? lines[0] ?? 'it gave no reason'
  return new ClusterError(
    `Spark failed (${reason.trim().slice(0, 300)}).`,
    'See the cluster’s logs, or set GRIDSCOPE_DEBUG=1 for the driver’s.',
  )
}
