"""Certificates as plain data, for tests that go on to damage them."""

import json

from helpers import spec

from presburger_udpda.checker.certificates import check
from presburger_udpda.checker.core import Rejected
from presburger_udpda.evidence.certificates.proofs import answer_of, proof_of
from presburger_udpda.evidence.certificates.questions import stored_question
from presburger_udpda.solve.answers import answer
from presburger_udpda.solve.routes import EVERY


def question_of(text):
    return spec(text).statements[-1].question


def stored(text):
    return stored_question(question_of(text))


def certificate(question, outcome=None):
    """Return the stored question, answer and proof. Without an outcome, the engines give it."""
    outcome = outcome or answer(question, EVERY)
    return [stored_question(question), answer_of(question, outcome), json.loads(proof_of(question, outcome))]


def complaint(question, answer, proof):
    """Return why the checker rejects a certificate, or None if it accepts it."""
    try:
        check(question, answer, proof)
    except Rejected as error:
        return str(error)
    return None
