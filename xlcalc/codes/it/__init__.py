"""What is Italy's: the map, the zones, the hazard, the factors and the combinations of NTC 2018."""
