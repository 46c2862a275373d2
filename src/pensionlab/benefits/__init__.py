"""Benefit rules, a file for each."""

from pensionlab.benefits.account import Account
from pensionlab.benefits.defined_benefit import DefinedBenefit
from pensionlab.benefits.disability import Disability
from pensionlab.benefits.flat import Flat
from pensionlab.benefits.minimum import Minimum
from pensionlab.benefits.notional import Notional
from pensionlab.benefits.points import Points
from pensionlab.benefits.survivor import Survivor

RULES = (Flat, DefinedBenefit, Points, Notional, Account, Disability, Survivor, Minimum)
