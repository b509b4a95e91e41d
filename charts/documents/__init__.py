"""Flowing documents: headings, paragraphs, tables, equations and pictures, as PDF or HTML."""
