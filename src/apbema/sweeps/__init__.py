"""Stores, shards and averages any sweep. It knows no benchmark and no method."""
