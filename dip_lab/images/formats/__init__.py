"""What ``load`` and ``save`` know about file formats.

``identify`` picks a reader by a file's first bytes. Each reader's ``read(file, page, max_pixels)`` returns
the samples as they are ``stored``, and ``appearance`` turns those into the picture that a viewer shows.
A reader is imported when it is first needed, and its library with it.
"""
