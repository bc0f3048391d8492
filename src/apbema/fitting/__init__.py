"""All that `fit` adds to EM: other models, the number of groups, sides, repeats and diagnoses."""
