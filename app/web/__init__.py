"""The FastAPI application: the API, the sockets and the pages."""
