"""A folder for each country."""
