"""The plant: a machine in its waves, in the time domain. It knows no optimum, and is the referee of all controllers."""
