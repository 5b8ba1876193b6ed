from .core.pixels import convert as convert
from .core.pixels import to_gray as to_gray
from .core.windows import pad as pad
from .images.files import load as load
from .images.files import save as save
from .images.samples import sample as sample
