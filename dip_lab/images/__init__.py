"""Image files, the sample photographs and synthetic test images."""
