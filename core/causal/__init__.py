"""Control from sensors: an estimator, a forecast and a predictive plan. Nothing here is told the waves."""
