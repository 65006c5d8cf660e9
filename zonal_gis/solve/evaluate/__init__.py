"""Pricing routes that are already drawn: who rides them, and their loads, times and buses."""
