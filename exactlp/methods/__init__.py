"""The methods. Each has a `run(form, budget, request)` that returns an `Estimate`."""
