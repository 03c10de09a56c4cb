"""Real-time control: a time-domain plant, and controllers that see only a horizon of the waves."""
