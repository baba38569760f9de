"""The machinery of `audit`: changes that might help, and a plan made of them."""
