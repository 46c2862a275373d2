"""The page of sliders, and its routes. Each slider stands for keys of `[reform]`."""
