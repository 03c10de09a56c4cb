"""Arrays of devices under global and independent control (Bacelli's thesis, chapter 5)."""
