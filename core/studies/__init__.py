"""Questions that take many solves: the map over limits, the sizing of one limit, and the spread over seeds."""
