"""Steel posts: sections, resistance and buckling (NTC 2018 §4.2, EN 1993-1-1)."""
