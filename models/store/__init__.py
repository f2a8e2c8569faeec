"""Saving and loading libraries, calculations, looks and the register of issued documents."""
