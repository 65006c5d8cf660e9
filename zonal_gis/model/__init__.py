"""The immutable types that readers make, solvers use and writers show."""
