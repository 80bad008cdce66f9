"""What every layer shares: errors, ranges, options, texts and files."""
