realizations: 50
