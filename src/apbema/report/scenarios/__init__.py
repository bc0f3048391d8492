"""A figure's tables under several scenarios, beside those of the base."""
