"""Speed, memory and accuracy, each measured side by side with its reference in one run. `make bench` runs them."""
