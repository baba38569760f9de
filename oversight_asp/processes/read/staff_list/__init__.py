"""Staff lists, as access systems export them."""
