"""Back ends that a child process can import."""

from pyomo.common.tempfiles import TempfileManager

from remanopt.models.question import Answer


def leave_a_file(question, budget):
    TempfileManager.push()
    return Answer(start=TempfileManager.create_tempfile())
