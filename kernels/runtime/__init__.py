"""All that is no mechanics: loops, the driver, memory, vector maths and root finders."""
