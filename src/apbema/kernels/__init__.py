"""The compiled fast paths. Each is tested against `apbema.model` from the same starts."""
