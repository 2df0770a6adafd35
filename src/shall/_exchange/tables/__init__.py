"""Requirements as the rows of a CSV file or an Excel workbook."""
