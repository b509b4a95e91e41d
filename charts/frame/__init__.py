"""What every kind of chart draws on: the sheet, its panels, scales and labels."""
