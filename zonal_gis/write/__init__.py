"""From findings to words, layers, figures and files. Nothing here knows how a design was found."""
