"""This module lists the tables that `save` may name in each block. Census gives each a short and a long name."""

from functools import cache

from seasadj.spec.documents.text import unknown

_TABLES = {
    "series": """
        a1:span spc:specfile mv:seriesmvadj a18:calendaradjorig a19:outlieradjorig b1:adjoriginal
    """,
    "transform": """
        a1c:seriesconstant a2:prior a2p:permprior a2t:tempprior a3:prioradjusted a3p:permprioradjusted
        a4d:prioradjustedptd a4p:permprioradjustedptd trn:transformed
    """,
    "regression": """
        rmx:regressionmatrix otl:outlier ao:aoutlier ls:levelshift tc:temporarychange so:seasonaloutlier
        td:tradingday hol:holiday usr:userdef a10:regseasonal a13:transitory
    """,
    "identify": """
        iac:acf ipc:pacf
    """,
    "estimate": """
        itr:iterations mdl:model rcm:regcmatrix est:estimates acm:armacmatrix lks:lkstats rts:roots
        ref:regressioneffects rsd:residuals rrs:regressionresiduals
    """,
    "outlier": """
        oit:iterations fts:finaltests
    """,
    "check": """
        acf:acf pcf:pacf ac2:acfsquared
    """,
    "forecast": """
        ftr:transformed fvr:variances fct:forecasts btr:transformedbcst bct:backcasts
    """,
    "spectrum": """
        sp0:specorig spr:specresidual sp1:specsa sp2:specirr s1s:specseatssa s2s:specseatsirr
        ser:specextresiduals is1:specindsa is2:specindirr is0:speccomposite st0:spectukeyorig
        str:spectukeyresidual st1:spectukeysa st2:spectukeyirr t1s:spectukeyseatssa t2s:spectukeyseatsirr
        ter:spectukeyextresiduals it1:spectukeyindsa it2:spectukeyindirr it0:spectukeycomposite
    """,
    "x11": """
        c1:adjoriginalc d1:adjoriginald e1:modoriginal f1:mcdmovavg b2:trendb2 c2:trendc2 d2:trendd2
        e2:modseasadj b3:sib3 e3:modirregular c4:modsic4 d4:modsid4 b5:seasonalb5 c5:seasonalc5
        d5:seasonald5 e5:origchanges pe5:origchangespct b6:seasadjb6 c6:seasadjc6 d6:seasadjd6 e6:sachanges
        pe6:sachangespct b7:trendb7 c7:trendc7 d7:trendd7 e7:trendchanges pe7:trendchangespct b8:sib8
        d8:unmodsi d8b:unmodsiox e8:calendaradjchanges pe8:calendaradjchangespct c9:replacsic9 d9:replacsi
        b10:seasonalb10 c10:seasonalc10 d10:seasonal psf:seasonalpct fsd:seasonaldiff ars:seasonaladjregsea
        sns:seasonalnoshrink b11:seasadjb11 c11:seasadjc11 d11:seasadj sac:seasadjconst e11:robustsa
        d12:trend tal:trendadjls bcf:biasfactor tac:trendconst b13:irregularb c13:irregularc d13:irregular
        pir:irregularpct ira:irregularadjao b17:irrwtb c17:irrwt b20:extremeb c20:extreme h1:x11easter
        chl:combholiday d16:adjustfac paf:adjustfacpct fad:adjustdiff d18:calendar e18:adjustmentratio
        tad:totaladjustment b19:tdadjorigb c19:tdadjorig e4:yrtotals saf:seasadjfcst trf:trendfcst
        iwf:irrwtfcst
    """,
    "force": """
        saa:seasadjtot rnd:saround e6a:revsachanges p6a:revsachangespct e6r:rndsachanges p6r:rndsachangespct
        cr:cratio rr:rratio ffc:forcefactor
    """,
    "x11regression": """
        a4:priortd b14:extremevalb c14:extremeval b15:x11regb c15:x11reg b16:tradingdayb c16:tradingday
        b18:combtradingdayb c18:combtradingday bxh:holidayb xhl:holiday bxc:calendarb xca:calendar
        bcc:combcalendarb xcc:combcalendar xoi:outlieriter xrm:xregressionmatrix xrc:xregressioncmatrix
    """,
    "history": """
        rot:outlierhistory sfh:sfilterhistory sar:sarevisions sae:saestimates chr:chngrevisions
        che:chngestimates iar:indsarevisions iae:indsaestimates trr:trendrevisions tre:trendestimates
        tcr:trendchngrevisions tce:trendchngestimates sfr:sfrevisions sfe:sfestimates lkh:lkhdhistory
        fce:fcsterrors fch:fcsthistory smh:seatsmdlhistory ssh:seasonalfcthistory amh:armahistory
        tdh:tdhistory
    """,
    "slidingspans": """
        sfs:sfspans sis:indsfspans chs:chngspans cis:indchngspans ads:saspans ais:indsaspans ycs:ychngspans
        yis:indychngspans tds:tdspans
    """,
    "composite": """
        cms:compositesrs ia3:prioradjcomposite b1:adjcompositesrs cac:calendaradjcomposite
        oac:outlieradjcomposite id8:indunmodsi id9:indreplacsi isf:indseasonal ips:indseasonalpct
        isd:indseasonaldiff isa:indseasadj itn:indtrend iir:indirregular ipi:indirregularpct
        ie1:indmodoriginal ie2:indmodsadj ie3:indmodirr ie5:origchanges ip5:origchangespct ie6:indsachanges
        ip6:indsachangespct i6a:indrevsachanges ipa:indrevsachangespct i6r:indrndsachanges
        ipr:indrndsachangespct ie7:indtrendchanges ip7:indtrendchangespct ie8:indcalendaradjchanges
        ip8:indcalendaradjchangespct iee:indrobustsa i18:indadjustmentratio ita:indtotaladjustment
        if1:indmcdmovavg ie4:indyrtotals iaa:indadjsatot irn:indsadjround ils:indlevelshift iao:indaoutlier
        ica:indcalendar iaf:indadjustfac ipf:indadjustfacpct cri:indcratio rri:indrratio iff:indforcefactor
    """,
    "seats": """
        s12:trend stc:trendconst s10:seasonal pss:seasonalpct s13:irregular psi:irregularpct s11:seasonaladj
        sec:seasadjconst s14:transitory psc:transitorypct s16:adjustfac psa:adjustfacpct tfd:trendfcstdecomp
        sfd:seasonalfcstdecomp ofd:seriesfcstdecomp afd:seasonaladjfcstdecomp yfd:transitoryfcstdecomp
        s18:adjustmentratio sta:totaladjustment wkf:wkendfilter mdc:componentmodels pic:pseudoinnovtrend
        pis:pseudoinnovseasonal pit:pseudoinnovtransitory pia:pseudoinnovsadj gaf:squaredgainsasym
        gac:squaredgainsaconc gtf:squaredgaintrendsym gtc:squaredgaintrendconc tac:timeshiftsaconc
        ttc:timeshifttrendconc faf:filtersasym fac:filtersaconc ftf:filtertrendsym ftc:filtertrendconc
        dor:difforiginal dsa:diffseasonaladj dtr:difftrend ssm:seasonalsum cyc:cycle ltt:longtermtrend
        sse:seasonalse ase:seasonaladjse tse:trendse cse:transitoryse se2:seasonaladjoutlieradj
        se3:irregularoutlieradj stl:trendadjls
    """,
}


def short_name(block: str, table: str) -> str:
    """Return a table's short name, which is also the saved file's suffix: d11 for x11's seasadj."""
    names = _short_names(block)
    if table not in names:
        error = unknown(f"a table that {block} can save", table, names)
        error.option = f"{block}.save"
        raise error
    return names[table]


@cache
def _short_names(block: str) -> dict[str, str]:
    """Map both names of each of a block's tables to the short one."""
    pairs = [entry.split(":") for entry in _TABLES.get(block, "").split()]
    return {name: pair[0] for pair in pairs for name in pair}
