"""What coils and hands move, and what in turn moves contacts. An apparatus is these plus a circuit."""
