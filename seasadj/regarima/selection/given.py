"""This procedure keeps the ARIMA orders that it is given, and chooses only regressors and outliers."""

from seasadj.regarima.model import Arima
from seasadj.regarima.outliers import detection_of
from seasadj.regarima.selection.candidates import ChosenModel, Fitter, Terms


def choose_model(fitter: Fitter, terms: Terms, start: Arima, options: None = None) -> ChosenModel:
    """Fit the model, with the tests of regressors and the detection of outliers that the spec asks for."""
    tests = None
    if fitter.spec.chooses_terms:
        from seasadj.regarima.selection.aictest import RegressorTests

        tests = RegressorTests(fitter)
    model = tests.run(terms, start.order) if tests else fitter.fit(terms, start)
    return ChosenModel(fitter.with_outliers(model, detection_of(fitter.spec, model.fit.sample)))
