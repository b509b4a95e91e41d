"""From what a user types to checked arrays: values, axes and the grid."""
