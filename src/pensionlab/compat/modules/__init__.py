"""Released import paths. `pensionlab` also looks for its modules in this folder."""
