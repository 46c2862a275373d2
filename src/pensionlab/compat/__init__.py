"""What is kept only because a release offered it. Only the ways in and the loader import this."""
