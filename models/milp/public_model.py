def constraining(problem):
    return None
