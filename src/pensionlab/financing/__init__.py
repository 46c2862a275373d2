"""Financing rules, a file for each."""

from pensionlab.financing.balance_ratio import BalanceRatio
from pensionlab.financing.entry_age import EntryAge
from pensionlab.financing.fixed import Fixed
from pensionlab.financing.flexible import Flexible
from pensionlab.financing.mixed_return import MixedReturn
from pensionlab.financing.payg import PayAsYouGo
from pensionlab.financing.steady_state import SteadyState
from pensionlab.financing.unit_credit import UnitCredit

RULES = (PayAsYouGo, Fixed, SteadyState, EntryAge, UnitCredit, BalanceRatio, MixedReturn, Flexible)
