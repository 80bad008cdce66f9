"""What a template is made of, and the formulas that follow from it."""
