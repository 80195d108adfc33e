"""Ways to study an apparatus: drills, and the prover."""
