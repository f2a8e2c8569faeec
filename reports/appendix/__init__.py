"""The timetable appendix: its tables as values, and the PDF and the workbook made from them."""
