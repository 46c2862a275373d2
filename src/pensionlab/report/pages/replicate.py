"""The report of `replicate`: which printed results are reproduced, and the papers' figures redrawn."""

from pensionlab.report.content import Exhibit, Page
from pensionlab.report.formats import number
from pensionlab.report.output import Output
from pensionlab.report.projection_charts import lines_by
from pensionlab.theory._printed import PAPERS


def describe(result: Output) -> Page:
    summary, table = result.summary, result.results
    said = [
        f"{summary['reproduced']} of {summary['results']} printed results are reproduced. "
        f"{summary['misprint']} are misprints, and {summary['unreproduced']} do not follow from "
        "the paper's stated inputs."
    ]
    if summary["mismatch"]:
        said.append(f"{summary['mismatch']} should match and do not.")
    statuses = [key for key in summary if key != "results"]
    counts = [
        [PAPERS[paper], *(str((rows["status"] == status).sum()) for status in statuses)]
        for paper, rows in lines_by(table, "paper").items()
    ]
    differing = [
        [
            row["id"],
            f"{row['where']}, {row['quantity']}. {row['reason']}",
            number(row["printed"]),
            number(row["computed"]),
        ]
        for row in table[table["status"] != "reproduced"].to_dict("records")
    ]
    exhibits = [Exhibit("By paper", ["Paper", *map(str.capitalize, statuses)], counts)]
    if differing:
        header = ("Result", "What and why", "Printed", "Computed")
        exhibits.append(Exhibit("Where we differ", header, differing, text_columns=2))
    return Page(said, exhibits)
