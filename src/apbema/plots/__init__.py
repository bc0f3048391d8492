"""Tables in, figures out. Nothing here fits or measures anything."""
