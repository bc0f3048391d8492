"""What is said of finished tables. Nothing here fits a network."""
