"""Setting the strategies side by side: the saving, the frontier and its picks, headroom and notes."""
