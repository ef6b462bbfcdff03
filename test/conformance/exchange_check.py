"""Checks the exchange formats against the programs that own them: exchange_check.py NODE [PREFIX|X.dss...]"""

import logging
import sys
import tempfile
import warnings
from itertools import chain
from pathlib import Path

from exchange import cgmes, geopackage, opendss, pandapower_nets, pypsa_folder
from gridscope import NoSolution, Wrong


def main() -> int:
    node, *given = sys.argv[1:]
    feeders = [Path(one).resolve() for one in given if one.lower().endswith(".dss")]
    prefixes = ["opendss given" if one.lower().endswith(".dss") else one for one in given]
    warnings.simplefilter("ignore")
    logging.disable(logging.CRITICAL)
    counts = {"agree": 0, "no reference": 0, "known to differ": 0, "FAIL": 0}
    groups = (pandapower_nets, cgmes, pypsa_folder, geopackage, opendss)
    for name, check in chain(*(group.checks() for group in groups), opendss.given_checks(feeders)):
        if prefixes and not name.startswith(tuple(prefixes)):
            continue
        with tempfile.TemporaryDirectory() as folder:
            try:
                verdict, detail = "agree", check(node, Path(folder))
            except NoSolution as reason:
                verdict, detail = "no reference", str(reason)
            except Wrong as fault:
                verdict, detail = "known to differ" if name in cgmes.KNOWN else "FAIL", str(fault)
        counts[verdict] += 1
        print(f"{name:<64} {verdict}: {detail}", flush=True)
    print(", ".join(f"{count} {verdict}" for verdict, count in counts.items()))
    return int(counts["FAIL"] > 0 or counts["agree"] == 0)


if __name__ == "__main__":
    sys.exit(main())
