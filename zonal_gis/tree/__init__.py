"""Reducing a feed, or stops and streets, to a `Corridor`: a tree of stops whose root is downtown.

`from_feed` lays a feed's patterns along one tree, `from_stops` joins a layer of stops by the streets, and `streets`
finds each stop's fastest nonstop way to downtown.
"""
