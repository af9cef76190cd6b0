"""This module writes the files of the flag -g, from which Census's graphics programs draw."""

from pathlib import Path

from seasadj.adjustment import Adjustment
from seasadj.interop.census.saved_tables import table_text

# By block: each table that is drawn, with its code in the list of files (.gmt).
_DRAWN = {
    "series": "a1:ori a18:cad a19:oad b1:ador",
    "transform": "a1c:oricnt a2:prior a2p:pprior a2t:tprior a3:padj a3p:ppradj a4d:padjt",
    "regression": "td:rtd hol:rhol otl:otl ao:ao ls:ls tc:tc so:so usr:usrdef a10:rgseas",
    "identify": "iac:idacf ipc:idpacf",
    "estimate": "est:mdlest rrs:regrsd",
    "outlier": "fts:fintst",
    "check": "acf:acf pcf:pacf ac2:acf2",
    "forecast": "ftr:ftr fct:fct btr:btr bct:bct",
    "spectrum": """sp0:spor spr:sprsd sp1:spsa sp2:spir s1s:spcssa s2s:spcsir is1:indspsa is2:indspir st0:sptukor
        str:sptukrsd st1:sptuksa st2:sptukir t1s:spctukssa t2s:spctuksir""",
    "x11": """chl:chol c17:irrwt c20:xtrm d8:si d8b:siox d9:rsi d10:sf ars:sfr d11:sa d12:trn d13:irr d16:caf d18:cal
        e1:mori e2:msa e3:mirr e18:arat""",
    "x11regression": "a4:ptd c16:xtd xhl:xhol",
    "seats": """s10:seatsf s11:seatsa s12:seattrn s13:seatirr s14:settrns s16:seataf s18:setarat sse:seatsse ase:seatase
        tse:seattse cse:seatcse ssm:seatssm dor:seatdori dsa:seatdsa dtr:seatdtr sfd:sffctd afd:safctd tfd:trnfctd
        yfd:tranfcd se2:seatsaotl se3:seatirrotl sec:setsac stc:settrc""",
    "force": "saa:sat rnd:sar ffc:frfc",
    "history": "sae:ahst che:csahst tre:trnhst tce:ctrhst sfe:sfhst lkh:aichst fce:fcthst fch:cfchst",
    "slidingspans": "sfs:sfss chs:chss ycs:yyss",
    "composite": """cms:cmpori ia3:cmppadj oac:cmpoad iao:indao ils:indls id8:indsi id9:indrsi isf:indsf isa:indsa
        itn:indtrn iir:indirr iaf:indcaf ica:indcal ie1:indmori ie2:indmsa ie3:indmirr i18:indarat""",
}


def graphics_files(stem: str, result: Adjustment) -> dict[str, bytes]:
    """Return the tables that the run has, and their list, by path. Every path is `stem` and a suffix."""
    files, listing = {}, []
    for block, entries in _DRAWN.items():
        if getattr(result.spec, block) is None:
            continue
        for table, code in (entry.split(":") for entry in entries.split()):
            if table in result.saved and len(set(result.saved[table].values.tolist())) == 1:
                continue  # an effect that the model does not have
            if (text := table_text(Path(stem).name, block, table, result)) is not None:
                files[f"{stem}.{table}"] = text.encode(errors="replace")
                listing.append(f"{code:<10} {stem}.{table}\n")
    return files | {f"{stem}.gmt": "".join(listing).encode(errors="surrogateescape")}
