from recording.session import session
from recording.unknown import Unknown


class _World(Unknown):
    rank = 0

    @property
    def size(self) -> int:
        return session.ranks()

    def Get_rank(self) -> int:
        return self.rank

    def Get_size(self) -> int:
        return self.size

    def bcast(self, value: object, root: int = 0) -> object:
        return value if root == self.rank else Unknown()


COMM_WORLD = _World()
__getattr__ = Unknown().__getattr__
