class Classes:
    def __init__(self, hub: object) -> None:
        self.hub = hub
