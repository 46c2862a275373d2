"""What the economy's response costs, in projections of the same system."""

from timing import report, seconds

import pensionlab
from pensionlab.reforms.enacting import projected
from pensionlab.studies.run.responding import responding

REFORMS = {
    "reference": {"design": "accounts", "funded_share": 0.5},
    "USA-2026": {"alpha": 0.5, "raise_age": 2},
    "DEU-2022": {"design": "accounts", "funded_share": 0.3},
    "ITA-2022": {"cut_new_pensions": 0.1},
}


def main() -> None:
    for name, reform in REFORMS.items():
        # Enacted beforehand, so that matching a design to the old pensions counts on neither side.
        law = projected(pensionlab.load(name, {"reform": reform, "response.savers": 1}))[0].law
        one = seconds(lambda law=law: projected(law.before)[1].summary(), 1)
        solve = seconds(lambda law=law: responding(projected(law)[1])[0].summary(), 1)
        report(
            name, f"{solve / one:.1f} projections ({solve:.1f} s)", "at most 30", solve <= 30 * one
        )


if __name__ == "__main__":
    main()
