"""From the files of a library's folder to text, grids of cells and TOML documents."""
