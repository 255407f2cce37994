# %% maximum keeps a NaN
a = np.maximum(np.sqrt(x - 0.7), 0.1)
T.data[:, 0] = np.where(np.isnan(a), -1., a)
# %% clip keeps a NaN
a = np.clip(np.log(y), -0.5, 5.)
T.data[:, 0] = np.nan_to_num(a, nan=7.)
# %% fmax drops a NaN
T.data[:] = np.fmax(np.nan, 2.) + np.nanmax([1., np.nan, 3.])
# %% nanmax over the nodes
a = np.where(x > 1., np.nan, x)
T.data[:] = np.nanmax(a) + np.nanmin(a)
# %% the greatest of the nodes is NaN if one is
a = np.where(x > 1., np.nan, x)
T.data[:] = np.isnan(a.max())
# %% nanmean and nansum
a = np.where(x > 1., np.nan, x)
T.data[:] = np.nanmean(a) + np.nansum(a)
# %% the max of Python keeps only a NaN that comes first
for i, p in enumerate(mesh.data): T.data[i] = np.isnan(max(np.sqrt(p[1]), 0.1)) + 2.*np.isnan(max(0.1, np.sqrt(p[1])))
# %% nan_to_num makes infinities finite
T.data[:, 0] = np.nan_to_num(1./x) > 1e308
V.data[:, 0] = np.isfinite(np.nan_to_num(1./x))
# %% argmax and median with a NaN
T.data[:] = np.argmax(np.r_[np.arange(40.), np.nan, 2.]) + np.isnan(np.median([1., np.nan, 2.]))
# %% the sign of a NaN
T.data[:, 0] = np.isnan(np.sign(np.sqrt(y)))
# %% a half space with no age at its ridge
from scipy.special import erf
T.data[:, 0] = np.minimum(erf((1. - y)/(2*np.sqrt(x))), 0.9)
T.data[np.isnan(T.data)] = 0.125
