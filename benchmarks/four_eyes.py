"""pm4py reads a log, and counts the cases in which one person did both "enter" and "release"."""

import sys

import pandas
import pm4py

if __name__ == "__main__":
    path = sys.argv[1]
    if path.endswith(".csv"):
        log = pandas.read_csv(path)
        log["time:timestamp"] = pandas.to_datetime(log["time:timestamp"], format="ISO8601")
    else:
        log = pm4py.read_xes(path, variant="rustxes")
    violations = pm4py.filter_four_eyes_principle(log, "enter", "release", keep_violations=True)
    print(violations["case:concept:name"].nunique())
