//! From a scene to the bytes of a picture file.
