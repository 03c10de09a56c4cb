"""The machine as built: a controller that can exist, on the nonlinear plant, over hours of sea."""
